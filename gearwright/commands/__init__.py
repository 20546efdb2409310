"""The commands, by subject. Heavy imports wait until a command needs them."""
