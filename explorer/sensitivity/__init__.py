"""What moves a function, and how sure its value is. It knows nothing of gears."""
