using System.Buffers;
using System.Globalization;
using System.Text;

namespace AifStream.Formats;

/// <summary>
/// Shows bytes as text so that distinct bytes stay distinct. A byte that is not UTF-8 becomes U+FFFD and two hex
/// digits. So do the three bytes of a real U+FFFD, or it could be mistaken for that marker.
/// </summary>
public static class DisplayText
{
    /// <summary>The text that outputs show for a key or a category.</summary>
    public static string Of(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        while (!bytes.IsEmpty)
        {
            if (TryTake(ref bytes, out var rune))
            {
                text.Append(rune.ToString());
            }
            else
            {
                text.Append(CultureInfo.InvariantCulture, $"\uFFFD{rune.Value:X2}");
            }
        }

        return text.ToString();
    }

    /// <summary>A name from the input, quoted, short and on one line, for a log or a message.</summary>
    public static string Quote(string name)
    {
        const int Longest = 80;
        var shown = string.Concat(name.EnumerateRunes().Take(Longest)
            .Select(rune => Rune.IsControl(rune) ? $"\\u{rune.Value:x4}" : rune.ToString()));
        return name.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The first few of <paramref name="names"/>, quoted, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> names)
    {
        const int Most = 40;
        var shown = string.Join(", ", names.Take(Most).Select(Quote));
        return names.Count > Most ? $"{shown} and {names.Count - Most} more" : shown;
    }

    /// <summary>Takes one character; or, returning false, one byte that has to be shown in hex.</summary>
    internal static bool TryTake(ref ReadOnlySpan<byte> bytes, out Rune rune)
    {
        var isText = Rune.DecodeFromUtf8(bytes, out rune, out var length) == OperationStatus.Done
            && rune != Rune.ReplacementChar;
        rune = isText ? rune : new Rune(bytes[0]);
        bytes = bytes[(isText ? length : 1)..];
        return isText;
    }
}
