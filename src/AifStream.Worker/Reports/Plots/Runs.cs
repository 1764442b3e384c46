namespace AifStream.Worker.Reports;

internal static class Runs
{
    /// <summary>The unbroken stretches of 0 to <paramref name="count"/> that hold; each ends before its end.</summary>
    public static IEnumerable<(int Start, int End)> Where(int count, Func<int, bool> holds)
    {
        for (var end = 0; end < count; end++)
        {
            var start = end;
            while (end < count && holds(end))
            {
                end++;
            }

            if (end > start)
            {
                yield return (start, end);
            }
        }
    }
}
