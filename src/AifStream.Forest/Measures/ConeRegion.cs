namespace AifStream.Forest;

/// <summary>The directions within <paramref name="widest"/> radians of a unit <paramref name="axis"/>.</summary>
internal sealed class ConeRegion(double[] axis, double widest) : DirectionRegion
{
    internal override IEnumerable<double[]> Draw(IReadOnlyList<string> features, SplitMix random)
    {
        if (axis.Length != features.Count)
        {
            throw new ArgumentException($"The cone's axis has {axis.Length} weights for {features.Count} features.");
        }

        var draws = new double[axis.Length];
        while (true)
        {
            random.FillNormal(draws);
            var along = SensitivityComponent.Dot(draws, axis);
            var across = LargestAlpha.Unit([.. draws.Zip(axis, (draw, a) => draw - (along * a))]);
            if (widest == 0 || across is null)
            {
                yield return axis;
                continue;
            }

            var (sine, cosine) = Math.SinCos(NextAngle(ref random));
            yield return [.. axis.Zip(across, (a, b) => (cosine * a) + (sine * b))];
        }
    }

    // The angle's density is sin^(d - 2), so in many dimensions almost none of the sphere lies in the cone, and almost
    // all of the cone lies at its rim. The density's logarithm is concave, so its tangent at the rim bounds it: draw
    // from that exponential, and reject the excess.
    private double NextAngle(ref SplitMix random)
    {
        var power = axis.Length - 2;
        var slope = power / Math.Tan(widest);
        while (true)
        {
            var inward = slope * widest < 1e-6
                ? widest * random.NextUnit()
                : -Math.Log(1 - (random.NextUnit() * (1 - Math.Exp(-slope * widest)))) / slope;
            var density = Math.Pow(Math.Sin(widest - inward) / Math.Sin(widest), power);
            if (!(random.NextUnit() * Math.Exp(-slope * inward) > density))
            {
                return widest - inward;
            }
        }
    }
}
