namespace AifStream.Worker.Settings;

/// <summary>
/// The secret values among the settings. Our own messages never quote one, but a client library's may, so every
/// error and log line passes through <see cref="Hide"/>.
/// </summary>
internal sealed class Secrets
{
    private static readonly string[] Marks =
    [
        "password", "secret", "passphrase", "token", "user.info", "userinfo", "key.pem", "jaas.config",
        "oauthbearer.config",
    ];

    private readonly Lock _adding = new();
    private string[] _values = [];

    /// <summary>The secrets that this process has loaded.</summary>
    public static Secrets Known { get; } = new();

    /// <summary>Whether the text names a secret anywhere, so that it is safer not to repeat it.</summary>
    public static bool MayHoldOne(string text) =>
        Marks.Any(mark => text.Replace('_', '.').Contains(mark, StringComparison.OrdinalIgnoreCase));

    public static bool IsSecretSetting(string key) =>
        Marks.Any(mark => key.EndsWith(mark, StringComparison.OrdinalIgnoreCase));

    public void Add(string value)
    {
        if (string.IsNullOrWhiteSpace(value))
        {
            return;
        }

        lock (_adding)
        {
            // Longest first, so that a secret which holds another is hidden whole.
            _values = [.. _values.Append(value).Distinct().OrderByDescending(secret => secret.Length)];
        }
    }

    public string Hide(string text) =>
        _values.Aggregate(text, (shown, secret) => shown.Replace(secret, "[hidden]", StringComparison.Ordinal));
}
