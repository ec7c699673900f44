# A hillside near Jacksboro, Tennessee. The terrain is real; the places and their names are made up.
# Elevation: U.S. Geological Survey, public domain, by way of Matplotlib's sample data.
version: 1
terrain:
  elevation: jacksboro.tif
  resolution: 30
uav: {at: [1185, 1965], speed: 8}
rescuee: {at: [1125, 2025], speed: [0.8, 1.4]}
# At the default of 50 m, too few people pass any one place here, and they meet at a landmark.
planner: {contact_radius: 75}
landmarks:
  ridge: [345, 2775]
  spur: [1245, 2745]
  knoll: [1305, 1245]
