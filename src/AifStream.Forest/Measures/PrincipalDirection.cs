namespace AifStream.Forest;

/// <summary>An eigenvector of one Gaussian's matrix A.</summary>
/// <param name="Vector">One weight per feature. Its length is 1, and its largest weight is positive.</param>
/// <param name="Alpha">That Gaussian's own sensitivity along it: the square root of the eigenvalue.</param>
public sealed record PrincipalDirection(IReadOnlyList<double> Vector, double Alpha);
