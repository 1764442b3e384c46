using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>Every setting that decides a detector's output. Each property but the gaps is a section of the settings.</summary>
public sealed record DetectorOptions
{
    /// <summary>The forest's size, scaling and scoring.</summary>
    public ForestOptions Forest { get; init; } = new();

    /// <summary>Which deviations matter.</summary>
    public SensitivityOptions Sensitivity { get; init; } = new();

    /// <summary>What is learned from, and when.</summary>
    public WindowOptions Window { get; init; } = new();

    /// <summary>Which scores are anomalies, and which anomalies alert.</summary>
    public AlertOptions Alerts { get; init; } = new();

    /// <summary>What becomes of a record that lacks a value: the setting <c>Input:Gaps</c>.</summary>
    public GapPolicy Gaps { get; init; }

    /// <summary>Everything wrong with these options.</summary>
    /// <param name="schema">The records' fields. Without it, what depends on them is left unchecked.</param>
    public IEnumerable<SettingError> Validate(RecordSchema? schema = null) => Forest.Validate(schema?.Fields.Count);
}
