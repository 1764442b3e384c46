using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>What is usual for each field, as of one moment. Never changed once made.</summary>
/// <param name="Usual">Each number's median, and each category's commonest code; NaN where the window has none.</param>
/// <param name="Categories">Each category's counts; null for a number.</param>
internal sealed record FieldSummary(double[] Usual, CategoryCounts?[] Categories)
{
    /// <summary>Summarises rows in which a gap is NaN and a category is its code.</summary>
    public static FieldSummary Of(double[] rows, RecordSchema schema, IReadOnlyDictionary<double, byte[]> texts)
    {
        var width = schema.Fields.Count;
        var summary = new FieldSummary(new double[width], new CategoryCounts?[width]);
        var column = new double[rows.Length / width];
        for (var field = 0; field < width; field++)
        {
            var count = 0;
            for (var at = field; at < rows.Length; at += width)
            {
                column[count] = rows[at];
                count += double.IsNaN(rows[at]) ? 0 : 1;
            }

            summary.Categories[field] = schema.IsCategory(field)
                ? new(
                    column.Take(count).CountBy(code => code)
                        .Select(value => (value.Key, value.Value, texts[value.Key])))
                : null;
            summary.Usual[field] = summary.Categories[field]?.Commonest
                ?? (count == 0 ? double.NaN : OrderStatistics.Median(column.AsSpan(0, count)));
        }

        return summary;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(Usual);
        foreach (var counts in Categories)
        {
            counts?.Write(writer);
        }
    }

    public static FieldSummary Read(BinaryReader reader, RecordSchema schema) => new(
        reader.ReadArray<double>(schema.Fields.Count),
        [.. schema.Fields.Select((_, field) => schema.IsCategory(field) ? CategoryCounts.Read(reader) : null)]);
}
