version: 1
name: c4
description: on-off phase-shift keying, best for all three powers (Karout et al.)
points:  # s1, s2, s3; the row index is the bit label
  - [0.0, 0.0, 0.0]  # 00
  - [0.8164965809277261, 0.0, 0.5773502691896258]  # 01
  - [0.816496580927726, 0.5, -0.28867513459481287]  # 10
  - [0.816496580927726, -0.5, -0.28867513459481287]  # 11
