namespace AifStream.Detection;

/// <summary>The round that an hour or a weekday goes through.</summary>
/// <param name="Length">How many hours or days it has.</param>
/// <param name="LeastSpread">Keeps a busy hour or day from making the quieter ones extreme.</param>
internal sealed record TimeCycle(double Length, double LeastSpread)
{
    /// <summary>A spread against which no hour or day counts.</summary>
    private const double MutingSpread = 1e6;

    public static TimeCycle Day { get; } = new(24, 3);

    public static TimeCycle Week { get; } = new(7, 2);

    /// <summary>
    /// The least spread for one column of rows in stream order. Rows that have not been round the cycle say nothing
    /// of the rest of it, so the feature is muted: else every midnight would raise a storm of alerts.
    /// </summary>
    public double LeastSpreadFor(ReadOnlySpan<double> rows, int column, int width)
    {
        var travelled = 0.0;
        for (var at = column + width; at < rows.Length; at += width)
        {
            // A step back of up to one unit is a late record; a longer one has gone round.
            var step = rows[at] - rows[at - width];
            travelled += step < -1 ? step + Length : step >= Length - 1 ? step - Length : step;
        }

        return travelled >= Length - 1 ? LeastSpread : MutingSpread;
    }
}
