"""How a setting is declared, read and refused; and the named errors."""
