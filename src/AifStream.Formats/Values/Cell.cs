using System.Text;

namespace AifStream.Formats;

/// <summary>What the text of any value may be, whatever the field's type.</summary>
internal static class Cell
{
    private static readonly string[] Gaps = ["null", "NA", "N/A", "NaN", "-NaN", "#N/A", "<NA>", "NaT", @"\N"];

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>Drops spaces at either end, with the no-break and zero-width ones that pasting leaves.</summary>
    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        if (text is [> 32 and < 127, .., > 32 and < 127])
        {
            return text;
        }

        while (true)
        {
            text = text.Trim(Blanks);
            switch (text)
            {
                case [0xC2, 0xA0, ..]:
                    text = text[2..];
                    break;
                case [.., 0xC2, 0xA0]:
                    text = text[..^2];
                    break;
                case [0xE2, 0x80, 0x8B, ..] or [0xEF, 0xBB, 0xBF, ..]:
                    text = text[3..];
                    break;
                case [.., 0xE2, 0x80, 0x8B]:
                    text = text[..^3];
                    break;
                default:
                    return text;
            }
        }
    }

    /// <summary>Whether trimmed text stands for a missing value.</summary>
    public static bool IsGap(ReadOnlySpan<byte> text) => text.IsEmpty || (text.Length <= 4 && IsAnyOf(text, Gaps));

    public static bool IsAnyOf(ReadOnlySpan<byte> text, ReadOnlySpan<string> words)
    {
        foreach (var word in words)
        {
            if (Ascii.EqualsIgnoreCase(text, word))
            {
                return true;
            }
        }

        return false;
    }
}
