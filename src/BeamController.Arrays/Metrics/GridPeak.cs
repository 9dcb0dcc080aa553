namespace BeamController.Arrays;

/// <summary>Holds the coordinates and the power of a sample that no neighbour exceeds.</summary>
internal readonly record struct GridPeak(double A, double B, double Power);
