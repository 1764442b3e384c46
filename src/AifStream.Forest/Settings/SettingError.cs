namespace AifStream.Forest;

/// <summary>One thing wrong with the settings.</summary>
/// <param name="Key">The setting's full key, such as <c>Forest:Trees</c>.</param>
/// <param name="Message">What is wrong with it, and what would be right.</param>
public sealed record SettingError(string Key, string Message)
{
    /// <inheritdoc/>
    public override string ToString() => $"{Key}: {Message}";
}
