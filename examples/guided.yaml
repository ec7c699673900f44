# A stranger on the same hillside, with no landmark that she knows. The UAV leads her to a forest
# road on one battery. The terrain is real; the road is made up.
version: 1
terrain:
  elevation: jacksboro.tif
  resolution: 30
  meeting_areas: road.geojson
uav: {at: [1185, 1965], speed: 8}
rescuee: {at: [1125, 2025], speed: [0.8, 1.4]}
mission: {sensor_range: 150, flight_time: 1500}
