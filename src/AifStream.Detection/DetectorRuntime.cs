namespace AifStream.Detection;

/// <summary>What a detector runs on. Nothing here changes its output.</summary>
public sealed record DetectorRuntime
{
    /// <summary>Runs each training. By default, on the thread pool.</summary>
    public Trainer Trainer { get; init; } = new();

    /// <summary>Hears what the detector does, for logs and metrics. By default, nobody.</summary>
    public DetectorObserver Observer { get; init; } = new();

    /// <summary>How many threads may share the scoring of one large batch. Default 1.</summary>
    public int Threads { get; init; } = 1;
}
