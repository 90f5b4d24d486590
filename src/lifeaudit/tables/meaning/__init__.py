"""What each number is, from the labels over and beside it and from the numbers around it."""
