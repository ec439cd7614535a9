global using TrackGeometry.Mathematics;
global using TrackGeometry.Rigs;
global using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
global using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;
