"""How a multicopter gets somewhere: clearance, gesture and time."""
