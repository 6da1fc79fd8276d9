"""Files and test patterns over a real link: ``sending`` and ``receiving``.

docs/hardware.md gives the formats of their payloads.
"""
