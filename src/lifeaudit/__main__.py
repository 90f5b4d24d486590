from lifeaudit.cli.main import main

main()
