namespace AifStream.Worker.Page;

/// <summary>A copy of a <see cref="LiveHistory"/>.</summary>
internal sealed record LiveSummary
{
    public long Records { get; init; }

    public long Alerts { get; init; }

    public long DeadLetters { get; init; }

    public long Swaps { get; init; }

    /// <summary>The seconds that are over, oldest first.</summary>
    public IReadOnlyList<LiveSecond> Seconds { get; init; } = [];

    /// <summary>Newest first.</summary>
    public IReadOnlyList<LiveIncident> Incidents { get; init; } = [];
}
