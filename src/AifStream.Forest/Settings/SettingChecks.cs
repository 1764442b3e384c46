namespace AifStream.Forest;

/// <summary>Checks that every section of the settings shares, so that their messages read alike.</summary>
public static class SettingChecks
{
    /// <summary>An error with <paramref name="message"/> unless <paramref name="holds"/>.</summary>
    public static IEnumerable<SettingError> Require(string key, bool holds, string message) =>
        holds ? [] : [new(key, message)];

    /// <summary>An error unless <paramref name="value"/> lies between the bounds, both included.</summary>
    public static IEnumerable<SettingError> InRange(string key, double value, double least, double most) =>
        value >= least && value <= most
            ? []
            : [new(key, FormattableString.Invariant($"must be from {least} to {most}, but is {value}."))];

    /// <summary>An error unless <paramref name="value"/> is one of its type's named values.</summary>
    public static IEnumerable<SettingError> Defined<T>(string key, T value)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? [] : [new(key, $"must be one of {string.Join(", ", Enum.GetNames<T>())}.")];

    /// <summary>An error unless <paramref name="name"/> is one of <paramref name="features"/>.</summary>
    public static IEnumerable<SettingError> KnownFeature(string key, string name, IReadOnlyList<string> features)
    {
        if (Names.IndexOf(features, name) >= 0)
        {
            return [];
        }

        var hint = Names.Nearest(features, name) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"The features are: {string.Join(", ", features)}.";
        return [new(key, $"'{name}' is not a feature. {hint}")];
    }
}
