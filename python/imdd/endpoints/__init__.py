"""Where samples go to and come from: recordings, pipes, sockets, sound cards and radios.

``recordings`` works on arrays and needs no GNU Radio. ``endpoint_source`` and ``endpoint_sink``
are blocks that open any endpoint by its text.
"""
