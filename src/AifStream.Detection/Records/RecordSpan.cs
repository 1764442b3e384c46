using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace AifStream.Detection;

/// <summary>
/// A stretch of a stream, in records (<c>50</c>) or in record time (<c>90s</c>, <c>5m</c>, <c>00:05:00</c>).
/// The default is no stretch at all.
/// </summary>
public readonly record struct RecordSpan : IParsable<RecordSpan>
{
    private static readonly (string Suffix, long Ticks)[] Units =
    [
        ("ms", TimeSpan.TicksPerMillisecond),
        ("s", TimeSpan.TicksPerSecond),
        ("m", TimeSpan.TicksPerMinute),
        ("min", TimeSpan.TicksPerMinute),
        ("h", TimeSpan.TicksPerHour),
        ("d", TimeSpan.TicksPerDay),
    ];

    /// <summary>The length in records, or 0 if it is given in time.</summary>
    public long Records { get; private init; }

    /// <summary>The length in record time, or zero if it is given in records.</summary>
    public TimeSpan Duration { get; private init; }

    /// <summary>A stretch of so many records.</summary>
    public static RecordSpan FromRecords(long records)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(records);
        return new() { Records = records };
    }

    /// <summary>A stretch of record time.</summary>
    public static RecordSpan FromDuration(TimeSpan duration)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        return new() { Duration = duration };
    }

    /// <inheritdoc/>
    public static RecordSpan Parse(string s, IFormatProvider? provider) => TryParse(s, provider, out var span)
        ? span
        : throw new FormatException($"'{s}' is neither a count of records (50) nor a duration (90s, 5m, 00:05:00).");

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out RecordSpan result)
    {
        var text = s.AsSpan().Trim();
        result = default;
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var records))
        {
            result = FromRecords(records);
            return true;
        }

        if (ParseDuration(text) is not { Ticks: >= 0 } duration)
        {
            return false;
        }

        result = FromDuration(duration);
        return true;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Duration > TimeSpan.Zero ? Duration.ToString("c") : Records.ToString(CultureInfo.InvariantCulture);

    private static TimeSpan? ParseDuration(ReadOnlySpan<char> text)
    {
        foreach (var (suffix, ticks) in Units)
        {
            if (text.EndsWith(suffix, StringComparison.Ordinal)
                && double.TryParse(
                    text[..^suffix.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var count))
            {
                return count >= 0 && count * ticks < long.MaxValue ? new TimeSpan((long)(count * ticks)) : null;
            }
        }

        // The exact format, because the lenient parser reads 24:00:00 as 24 days.
        return text.Count(':') == 2 && TimeSpan.TryParseExact(text, "c", CultureInfo.InvariantCulture, out var clock)
            ? clock
            : null;
    }
}
