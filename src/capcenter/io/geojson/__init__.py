"""GeoJSON points (RFC 7946), and the `crs` member of the format before it."""
