using AifStream.Forest;

namespace AifStream.Worker.Sensitivity;

/// <summary>Reads features from a command line, as <c>name,name</c> or <c>name=weight,name=weight</c>.</summary>
internal static class FeatureList
{
    /// <summary>Splits at each comma, but for those within a feature's name.</summary>
    public static List<string> Split(string text, IReadOnlyList<string> features)
    {
        List<string> terms = [];
        for (var pieces = text.Split(','); pieces.Length > 0;)
        {
            var length = Enumerable.Range(1, pieces.Length).LastOrDefault(
                count => Names.IndexOf(features, Term(string.Join(',', pieces[..count]), features).Name) >= 0, 1);
            terms.Add(string.Join(',', pieces[..length]).Trim());
            pieces = pieces[length..];
        }

        return terms.FindAll(term => term.Length > 0);
    }

    /// <summary>A name alone has the weight 1.</summary>
    public static (string Name, string Weight) Term(string term, IReadOnlyList<string> features) =>
        Names.IndexOf(features, term) < 0 && term.LastIndexOf('=') is >= 0 and var at && term.IndexOf(',', at) < 0
            ? (term[..at], term[(at + 1)..])
            : (term, "1");
}
