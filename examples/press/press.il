; Start only when idle, with the guard shut and no alarm. Holding the button starts only one cycle.
LD    X0
PLS   M0
LD    M0
ANI   X2
AND=  D0 K0
AND=  D2 K0
MOV   K1 D0

; Each stage ends when its switch closes, or its time is up.
LD=   D0 K1
AND   X3
LD=   D0 K2
AND   X5
ORB
LD=   D0 K3
AND   T0
ORB
LD=   D0 K4
AND   X6
ORB
OUT   M1
INC   D0

LD=   D0 K3
OUT   T0 D3

LD=   D0 K5
AND   X4
INC   D1
RST   D0

; A move may take three seconds.
LD<>  D0 K0
AND<> D0 K3
ANI   M1
OUT   T1 K30
AND   T1
MOV   K1 D2

; The guard must stay shut during the whole cycle.
LD<>  D0 K0
AND   X2
MOV   K2 D2

; An alarm cancels the cycle, and stays on until it is reset.
LD<>  D2 K0
RST   D0
OUT   Y23
AND   X1
RST   D2

; The valves, and the lamp.
LD>=  D0 K1
AND<= D0 K4
OUT   Y20
LD>=  D0 K2
AND<= D0 K3
OUT   Y21
LD<>  D0 K0
OUT   Y22
END
