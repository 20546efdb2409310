"""Tables with a study in each row: pairs to rate, and duties to find a pair for."""
