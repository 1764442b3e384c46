namespace AifStream.Detection;

/// <summary>The <c>Window</c> section of the settings.</summary>
public sealed record WindowOptions
{
    /// <summary>How many records the window reaches back. Default 50,000.</summary>
    public long Records { get; init; } = 50_000;

    /// <summary>How far the window reaches back in record time. Default unset; when set, it replaces the count.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>How many of the window's records are kept, as a uniform sample. Default 4,096.</summary>
    public int Reservoir { get; init; } = 4096;

    /// <summary>How many records come before the first score. Default 1,024.</summary>
    public int WarmUp { get; init; } = 1024;

    /// <summary>How many records lie between retrainings; 0 keeps the first model. Default 8,192.</summary>
    public int RetrainEvery { get; init; } = 8192;
}
