namespace AifStream.Formats;

/// <summary>Records laid out freely over lines: the elements of one array, or one value after another.</summary>
/// <param name="isArray">Whether the records are inside an array.</param>
internal sealed class JsonValueFramer(bool isArray) : IRowFramer
{
    private bool _isInArray;

    public void End()
    {
        if (_isInArray)
        {
            throw new InputException("its JSON array never closes, so it was cut short or is malformed.");
        }
    }

    public int Frame(ReadOnlySpan<byte> text, bool isFinal, out ReadOnlySpan<byte> row)
    {
        row = default;
        if (text.Length - text.TrimStart(" \t\r\n,"u8).Length is > 0 and var filler)
        {
            return filler;
        }

        if (isArray && text[0] == (_isInArray ? ']' : '['))
        {
            _isInArray = !_isInArray;
            return 1;
        }

        var end = EndOfValue(text);
        row = text[..(end > 0 ? end : isFinal ? text.Length : 0)];
        return row.Length;
    }

    private static int EndOfValue(ReadOnlySpan<byte> text)
    {
        var (depth, inString) = (0, false);
        for (var at = 0; at < text.Length; at++)
        {
            var sign = (char)text[at];
            if (inString)
            {
                // No string holds a line end, so a lost quote spoils one record and not the rest.
                at += sign == '\\' ? 1 : 0;
                inString = sign is not ('"' or '\n');
            }
            else if (depth == 0 && at > 0 && sign is ',' or ']' or '\n' or '{')
            {
                return at;
            }
            else
            {
                inString = sign == '"';
                depth += sign is '{' or '[' ? 1 : sign is '}' or ']' ? -1 : 0;
                if (depth <= 0 && sign is '}' or ']')
                {
                    return at + 1;
                }
            }
        }

        return 0;
    }
}
