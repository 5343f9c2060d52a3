"""What messages mean: subjects, positions, cancellations, stations and schedules."""
