"""REXS, the exchange format of gearbox tools: a model's cylindrical stages become studies."""
