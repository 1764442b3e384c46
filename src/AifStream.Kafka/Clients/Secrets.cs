namespace AifStream.Kafka;

/// <summary>
/// Removes the secrets among the client settings from a text, since librdkafka quotes values it refuses.
/// </summary>
internal sealed class Secrets(IReadOnlyDictionary<string, string> settings)
{
    private static readonly string[] Signs =
        ["password", "passphrase", "secret", "key.pem", "jaas", "oauthbearer.config"];

    private readonly string[] _values =
    [
        .. settings
            .Where(setting => Signs.Any(sign => setting.Key.Contains(sign, StringComparison.OrdinalIgnoreCase)))
            .Select(setting => setting.Value)
            .Where(value => value.Length > 0)
            .OrderByDescending(value => value.Length),
    ];

    public string Hide(string text) =>
        _values.Aggregate(text, (hidden, value) => hidden.Replace(value, "***", StringComparison.Ordinal));
}
