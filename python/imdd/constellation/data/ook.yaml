version: 1
name: ook
description: on-off keying
points:  # s1, s2, s3; the row index is the bit label
  - [0.0, 0.0, 0.0]  # 0
  - [1.0, 0.0, 0.0]  # 1
