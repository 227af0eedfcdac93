// A channel with a round and a square hole, graded towards them.
h = 0.3;
Point(1) = {0, 0, 0, h};
Point(2) = {2, 0, 0, h};
Point(3) = {2, 1, 0, h};
Point(4) = {0, 1, 0, h};
Point(5) = {0.5, 0.45, 0, h};
For i In {1:4}
  Point(5 + i) = {0.5 + 0.12 * Cos(i * Pi / 2), 0.45 + 0.12 * Sin(i * Pi / 2), 0, h / 3};
  Point(9 + i) = {1.3 + 0.15 * Cos(i * Pi / 2), 0.6 + 0.15 * Sin(i * Pi / 2), 0, h / 2};
EndFor
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
  Circle(4 + i) = {5 + i, 5, 6 + i % 4};
  Line(8 + i) = {9 + i, 10 + i % 4};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Curve Loop(3) = {9:12};
Plane Surface(1) = {1, 2, 3};
Physical Curve("left", 1) = {4};
Physical Curve("right", 2) = {2};
Physical Curve("top", 3) = {3};
Physical Curve("disc", 4) = {5:8};
Physical Surface("fluid", 5) = {1};
