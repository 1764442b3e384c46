namespace AifStream.Forest;

/// <summary>The settings cannot be used. Carries every error found, not only the first.</summary>
/// <param name="errors">What is wrong.</param>
public sealed class SettingsException(IReadOnlyList<SettingError> errors)
    : Exception(string.Join(Environment.NewLine, errors))
{
    /// <summary>What is wrong, each by its key.</summary>
    public IReadOnlyList<SettingError> Errors { get; } = errors;

    /// <summary>Throws if there are any <paramref name="errors"/>.</summary>
    public static void ThrowIfAny(IEnumerable<SettingError> errors)
    {
        var found = errors.Distinct().ToList();
        if (found.Count > 0)
        {
            throw new SettingsException(found);
        }
    }
}
