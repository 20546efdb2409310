from gearwright.cli import main

main()
