using System.Text;

namespace AifStream.Formats;

/// <summary>Takes the parts of a date from the front of its text.</summary>
internal ref struct TextCursor(ReadOnlySpan<byte> text)
{
    public ReadOnlySpan<byte> Rest { get; private set; } = text;

    public readonly int DigitsAhead =>
        Rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : Rest.Length;

    /// <summary>Takes up to <paramref name="most"/> digits. Returns their value, or -1 if there are none.</summary>
    public int TakeNumber(int most)
    {
        var (value, count) = (0, 0);
        while (count < most && count < Rest.Length && char.IsAsciiDigit((char)Rest[count]))
        {
            value = (value * 10) + (Rest[count++] - '0');
        }

        Rest = Rest[count..];
        return count == 0 ? -1 : value;
    }

    public bool Take(char sign)
    {
        var found = !Rest.IsEmpty && Rest[0] == sign;
        Rest = Rest[(found ? 1 : 0)..];
        return found;
    }

    /// <summary>Takes <paramref name="word"/> in any letter case.</summary>
    public bool Take(ReadOnlySpan<char> word)
    {
        var found = Rest.Length >= word.Length && Ascii.EqualsIgnoreCase(Rest[..word.Length], word);
        Rest = Rest[(found ? word.Length : 0)..];
        return found;
    }

    /// <summary>Takes one of <paramref name="names"/>, whole or cut to three letters. Returns which, or -1.</summary>
    public int TakeName(string[] names)
    {
        for (var i = 0; i < names.Length && !Rest.IsEmpty && char.IsAsciiLetter((char)Rest[0]); i++)
        {
            if (Take(names[i]) || Take(names[i].AsSpan(0, 3)))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>Skips any of <paramref name="signs"/>, and no-break spaces.</summary>
    public void Skip(ReadOnlySpan<byte> signs)
    {
        while (Rest.TrimStart(signs) is var rest)
        {
            var width = rest switch { [0xC2, 0xA0, ..] => 2, [0xE2, 0x80, 0xAF, ..] => 3, _ => 0 };
            Rest = rest[width..];
            if (width == 0)
            {
                return;
            }
        }
    }
}
