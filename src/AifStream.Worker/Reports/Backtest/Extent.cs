namespace AifStream.Worker.Reports;

/// <summary>The least and the greatest of some values.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public static Extent None => new(double.PositiveInfinity, double.NegativeInfinity);

    public bool HasAny => Low <= High;

    public static Extent operator |(Extent left, Extent right) =>
        new(Math.Min(left.Low, right.Low), Math.Max(left.High, right.High));

    /// <summary>A gap in the data is passed over.</summary>
    public static Extent operator |(Extent extent, double value) =>
        double.IsFinite(value) ? extent | new Extent(value, value) : extent;
}
