"""The Pyomo model, and its solution by HiGHS."""
