using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>A feature computed from a field, or from an earlier derived feature.</summary>
public sealed record DerivedFeature
{
    /// <summary>What sensitivities, limits and explanations call it.</summary>
    public string Name { get; init; } = "";

    /// <summary>How it is computed. Required.</summary>
    public DerivedKind? Kind { get; init; }

    /// <summary>What it is computed from. Required, except by the kinds that use only the timestamp.</summary>
    public string? Of { get; init; }

    /// <summary>
    /// How many records it reaches back, up to 10,000. Required by <c>Mean</c> and <c>Spread</c>; default 1 for
    /// <c>Difference</c> and <c>Lag</c>.
    /// </summary>
    public int? Records { get; init; }

    internal bool NeedsSource => Kind is not (DerivedKind.Elapsed or DerivedKind.HourOfDay or DerivedKind.DayOfWeek);

    internal bool NeedsTime => !NeedsSource || Kind == DerivedKind.Rate;

    internal bool NeedsKey => Kind is not (DerivedKind.Log or DerivedKind.HourOfDay or DerivedKind.DayOfWeek);

    internal IEnumerable<SettingError> Validate(string key) =>
    [
        .. SettingChecks.Require($"{key}:Name", !string.IsNullOrWhiteSpace(Name), "is required."),
        .. SettingChecks.Defined($"{key}:Kind", Kind ?? (DerivedKind)(-1)),
        .. SettingChecks.Require(
            $"{key}:Of", NeedsSource || Of is null, $"has no use with {Kind}, which reads the timestamp."),
        .. SettingChecks.Require(
            $"{key}:Of", !NeedsSource || Of is not null, "is required: the feature to compute it from."),
        .. Kind switch
        {
            DerivedKind.Mean or DerivedKind.Spread => SettingChecks.InRange($"{key}:Records", Records ?? 0, 2, 10_000),
            DerivedKind.Difference or DerivedKind.Lag =>
                SettingChecks.InRange($"{key}:Records", Records ?? 1, 1, 10_000),
            _ => SettingChecks.Require($"{key}:Records", Records is null || Kind is null, $"has no use with {Kind}."),
        },
    ];
}
