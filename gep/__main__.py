from gep.cli import main

main()
