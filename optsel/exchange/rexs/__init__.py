"""REXS, the FVA's format for gearbox models: its files, components and poses."""
