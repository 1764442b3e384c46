namespace AifStream.Benchmarks;

internal static class Csv
{
    /// <summary>
    /// Writes rows of numbers under the names f0, f1 and so on, after a column of keys if there are any.
    /// </summary>
    public static string Write(string path, double[] rows, int width, Func<int, string>? key = null)
    {
        using var file = new StreamWriter(path);
        file.WriteLine((key is null ? "" : "key,") + string.Join(',', Noise.Features(width)));
        foreach (var (i, row) in rows.Chunk(width).Index())
        {
            var cells = string.Join(',', row.Select(value => Math.Round(value, 6)));
            file.WriteLine(key is null ? cells : $"{key(i)},{cells}");
        }

        return path;
    }
}
