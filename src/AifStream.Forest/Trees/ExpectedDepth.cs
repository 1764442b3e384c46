namespace AifStream.Forest;

/// <summary>The paper's c(n): how deep, on average, a tree would have to grow to isolate one of n rows.</summary>
internal static class ExpectedDepth
{
    private const double EulerMascheroni = 0.5772156649015329;

    private static readonly double[] Harmonics = ExactHarmonics(256);

    public static double Of(int rows) => rows <= 1 ? 0 : (2 * Harmonic(rows - 1)) - (2.0 * (rows - 1) / rows);

    private static double Harmonic(int n) => n < Harmonics.Length
        ? Harmonics[n]
        : StableMath.Log(n) + EulerMascheroni + (0.5 / n) - (1.0 / 12 / n / n);

    private static double[] ExactHarmonics(int count)
    {
        var sums = new double[count];
        for (var n = 1; n < count; n++)
        {
            sums[n] = sums[n - 1] + (1.0 / n);
        }

        return sums;
    }
}
