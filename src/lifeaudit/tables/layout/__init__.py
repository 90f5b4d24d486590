"""Which labels stand over and beside each cell of a grid."""
