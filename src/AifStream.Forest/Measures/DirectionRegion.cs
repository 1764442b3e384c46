namespace AifStream.Forest;

/// <summary>The paper's B: a set of directions in scaled features, over which sensitivity is averaged.</summary>
public abstract class DirectionRegion
{
    private protected DirectionRegion()
    {
    }

    /// <summary>Every direction.</summary>
    public static DirectionRegion Sphere { get; } = new SubspaceRegion(null);

    /// <summary>The directions that lie within an angle of an axis.</summary>
    /// <param name="axis">One weight per feature, not all 0. Its length does not count.</param>
    /// <param name="degrees">From 0, the axis alone, to 90. A direction and its opposite have the same α.</param>
    public static DirectionRegion Cone(ReadOnlySpan<double> axis, double degrees)
    {
        if (degrees is not (>= 0 and <= 90))
        {
            throw new ArgumentOutOfRangeException(nameof(degrees), degrees, "A cone's angle is from 0 to 90 degrees.");
        }

        return !axis.IsEmpty && LargestAlpha.Unit(axis.ToArray()) is { } unit
            ? new ConeRegion(unit, double.DegreesToRadians(degrees))
            : throw new ArgumentException("An axis needs finite weights, not all 0.", nameof(axis));
    }

    /// <summary>The directions in which only the named features move.</summary>
    /// <param name="features">At least one name.</param>
    public static DirectionRegion Subspace(params IEnumerable<string> features) => features.ToArray() is [_, ..] names
        ? new SubspaceRegion(names)
        : throw new ArgumentException("A subspace needs at least one feature.", nameof(features));

    /// <summary>Draws directions uniformly from the region, without end. Their lengths have no meaning.</summary>
    /// <exception cref="ArgumentException">The region does not fit these features.</exception>
    internal abstract IEnumerable<double[]> Draw(IReadOnlyList<string> features, SplitMix random);
}
