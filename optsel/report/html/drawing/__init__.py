"""The gearbox drawn to scale, as SVG. Points are complex numbers in mm, with y upwards."""
