"""Construction, the station search and annealing."""
