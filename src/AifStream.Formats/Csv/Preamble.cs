namespace AifStream.Formats;

/// <summary>The comment lines that instruments, databases and numpy put above a table.</summary>
internal static class Preamble
{
    /// <summary>
    /// How many bytes of <paramref name="text"/> are comments that say nothing of the layout. That leaves the last
    /// one, which may be the header.
    /// </summary>
    public static int Length(ReadOnlySpan<byte> text)
    {
        var lastComment = 0;
        foreach (var line in text.SplitAny("\r\n"u8))
        {
            if (IsComment(text[line]))
            {
                lastComment = line.Start.Value;
            }
            else if (!text[line].IsEmpty)
            {
                return lastComment;
            }
        }

        // Then every row starts with a number sign, as order numbers do.
        return 0;
    }

    /// <summary>Whether a line or its first cell starts a comment. A lone # is the name of a column.</summary>
    public static bool IsComment(ReadOnlySpan<byte> text) =>
        text is [(byte)'#', not ((byte)',' or (byte)';' or (byte)'\t' or (byte)'|'), ..] or [(byte)'#'];
}
