# The classes of CORINE Land Cover, priced as their like in worldcover.yaml. Its rasters may number
# them 1 to 44 instead, in this order.
111: {name: continuous urban, cost: [1, 1.5]}
112: {name: discontinuous urban, cost: [1, 1.5]}
121: {name: industry and commerce, cost: [1, 1.5]}
122: {name: roads and railways, cost: [1, 1.5]}
123: {name: ports, cost: [1, 1.5]}
124: {name: airports, cost: [1, 1.5]}
131: {name: quarries, cost: [1, 1.6]}
132: {name: dumps, cost: [1, 1.6]}
133: {name: building sites, cost: [1, 1.6]}
141: {name: urban green, cost: 1}
142: {name: sport and leisure, cost: 1}
211: {name: arable land, cost: [1, 1.4]}
212: {name: irrigated land, cost: [1, 1.4]}
213: {name: rice fields, cost: [1.5, 4]}
221: {name: vineyards, cost: [1.2, 1.8]}
222: {name: orchards, cost: [1.3, 2], canopy: true}
223: {name: olive groves, cost: [1.2, 1.8]}
231: {name: pastures, cost: 1}
241: {name: annual and permanent crops, cost: [1, 1.4]}
242: {name: mixed cultivation, cost: [1, 1.4]}
243: {name: farmland with wild growth, cost: [1, 1.4]}
244: {name: agro-forestry, cost: [1.2, 1.8]}
311: {name: broad-leaved forest, cost: [1.3, 2], canopy: true}
312: {name: coniferous forest, cost: [1.3, 2], canopy: true}
313: {name: mixed forest, cost: [1.3, 2], canopy: true}
321: {name: natural grassland, cost: 1}
322: {name: moors and heath, cost: [1.2, 1.8]}
323: {name: hard-leaved scrub, cost: [1.2, 1.8]}
324: {name: woodland and shrub, cost: [1.3, 2], canopy: true}
331: {name: beaches and dunes, cost: [1, 1.6]}
332: {name: bare rock, cost: [1, 1.6]}
333: {name: sparse growth, cost: [1, 1.6]}
334: {name: burnt land, cost: [1, 1.6]}
335: {name: glaciers and snow, cost: [1.3, 2.5]}
411: {name: inland marshes, cost: [1.5, 4]}
412: {name: peat bogs, cost: [1.5, 4]}
421: {name: salt marshes, cost: [1.5, 4]}
422: {name: salines, cost: [1.5, 4]}
423: {name: tidal flats, cost: blocked}
511: {name: water courses, cost: blocked}
512: {name: water bodies, cost: blocked}
521: {name: lagoons, cost: blocked}
522: {name: estuaries, cost: blocked}
523: {name: sea, cost: blocked}
0: {name: no data, cost: [1, 2], meet: false}
48: {name: no data, cost: [1, 2], meet: false}
999: {name: no data, cost: [1, 2], meet: false}
