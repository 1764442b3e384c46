using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// Averages a key's scores with fading weights. It averages how far each lies above its model's typical score, so a
/// swap causes no step, and a new key starts from typical and not from its first record.
/// </summary>
internal sealed class Smoother(RecordSpan span)
{
    /// <summary>The last record's total weight, which a new key starts from.</summary>
    public double UsualMass { get; set; }

    public static double ToScore(double typical, double excess) => (float)Math.Clamp(typical + excess, 0, 1);

    /// <summary>The next record's weight in its key's average.</summary>
    public float Weigh(ref KeyAlerts key, DateTime? time)
    {
        if (time is not { Ticks: var ticks } || span.Duration == TimeSpan.Zero)
        {
            return 2f / (span.Records + 1f);
        }

        // Weights that add up, so that records with the same timestamp all count.
        var age = Math.Max(0, ticks - key.SmoothedAt) / (double)span.Duration.Ticks;
        key.SmoothingMass = key.SmoothingMass == 0
            ? Math.Max(1, UsualMass)
            : (key.SmoothingMass * StableMath.Exp(-2 * age)) + 1;
        (key.SmoothedAt, UsualMass) = (ticks, key.SmoothingMass);
        return (float)(1 / key.SmoothingMass);
    }

    public static double Add(ref KeyAlerts key, float weight, double score, double typical)
    {
        key.SmoothedExcess += weight * (score - typical - key.SmoothedExcess);
        return ToScore(typical, key.SmoothedExcess);
    }
}
