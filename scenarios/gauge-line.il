; The link unit starts at X40, so its module number is H4. When it is ready, select byte lengths.
LD    X47
TOP   H4 H103 K1 K1

; When a new part arrives, turn the lamps off, and remember that it must be measured.
LD    X0
PLS   M0
LD    M0
MOV   K0 K1Y20
SET   M1

; Send MEAS, CR and LF: write the length and the data, and then turn on the send request.
LD    M1
AND   X47
ANI   Y50
ANI   X40
MOV   K6 D10
ASC   MEAS D11
MOV   H0A0D D13       ; a word's low byte goes first
TO    H4 H0 D10 K4
SET   Y50
SET   M2
RST   M1

; When the unit has sent the data, turn off the send request.
LD    X40
RST   Y50

; When a line has arrived, read its length and its first two letters. Then tell the unit with Y51.
LD    X41
ANI   Y51
OUT   M3
FROM  H4 H80 D20 K2
SET   Y51

; When the unit has turned X41 off, turn Y51 off.
LDI   X41
RST   Y51

; While waiting for an answer, check for OK or NG. Ignore any other line.
LD    M3
AND   M2
AND=  D20 K4
MPS
AND=  D21 H4B4F       ; OK
SET   Y20
INC   D0
RST   M2
MPP
AND=  D21 H474E       ; NG
SET   Y21
INC   D1
RST   M2

; Give up after five seconds.
LD    M2
ANI   M0
OUT   T0 K50
AND   T0
SET   Y22
RST   M2
END
