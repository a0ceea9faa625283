"""Plans, which say who goes where: as a table, or as GeoJSON for a map."""
