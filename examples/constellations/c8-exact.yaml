# Coordinates may be arithmetic, and labels may come in any order.
version: 1
name: c8-exact
description: the 8 points of least electrical power (Karout, Agrell, Szczerba, Karlsson)
points:  # s1, s2, s3
  - [0, 0, 0]
  - [sqrt(2/3), 0, 1/sqrt(3)]
  - [sqrt(2/3), 1/2, -sqrt(3)/6]
  - [sqrt(2/3), -1/2, -sqrt(3)/6]
  - [(5/3)*sqrt(2/3), 0, -5/(3*sqrt(3))]
  - [(5/3)*sqrt(2/3), 5/6, 5/(6*sqrt(3))]
  - [(5/3)*sqrt(2/3), -5/6, 5/(6*sqrt(3))]
  - [2*sqrt(2/3), 0, 0]
labels: [000, 100, 001, 010, 011, 101, 110, 111]
