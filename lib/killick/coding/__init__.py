"""What DNA codes for: the genetic code, and the reading frames that look like genes."""
