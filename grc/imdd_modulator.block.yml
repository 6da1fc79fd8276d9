id: imdd_modulator
label: Modulator
category: '[IM/DD]/Modulation'
flags: [python]

parameters:
- id: constellation
  label: Constellation
  dtype: raw
  default: "'c4'"
- id: sps
  label: Samples per Symbol
  dtype: int
  default: '8'
- id: symbol_rate
  label: Symbol Rate (Bd)
  dtype: real
  default: '0'
  hide: part

inputs:
- domain: stream
  dtype: byte

outputs:
- domain: stream
  dtype: float

asserts:
- "${ 'imdd' not in dir() or len(imdd.load(constellation)) <= 256  # a built-in name or a readable file, of up to 256 points }"
- "${ 'imdd' not in dir() or sps >= 3 or not imdd.load(constellation).has_subcarrier  # a subcarrier needs 3 samples per symbol }"
- ${ 1 <= sps <= 4096 }
- ${ symbol_rate >= 0 }

templates:
  imports: from gnuradio import imdd
  make: |-
    imdd.modulator(${constellation}, sps=${sps}, symbol_rate=${symbol_rate})

documentation: |-
  Turns each symbol (s1, s2, s3) into the bias s1 plus one subcarrier cycle, s1 + √2·s2·cos + √2·s3·sin.

  Input: one label a byte. A byte that is no label gives darkness.
  Output: intensity samples (float), never negative.

  Constellation: a constellation variable, or a built-in name or a path in quotes.
  Samples per Symbol: at least 3, or 1 without a subcarrier.
  Symbol Rate (Bd): sizes the buffer to 10 ms. 0 gives large buffers, for speed without a display.

file_format: 1
