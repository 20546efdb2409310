"""The search for whole gearboxes."""
