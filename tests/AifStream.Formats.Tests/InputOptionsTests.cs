namespace AifStream.Formats.Tests;

public sealed class InputOptionsTests
{
    [Fact]
    public void The_schema_is_the_features_then_the_other_categories_less_the_ignored()
    {
        var options = new InputOptions { Features = ["a", "Shop", "b"], Categories = ["shop", "town"], Ignore = ["B"] };
        var schema = options.ToSchema();

        Assert.Equal(["a", "Shop", "town"], schema.Fields);
        Assert.Equal([false, true, true], Enumerable.Range(0, 3).Select(schema.IsCategory));
    }

    [Fact]
    public void Every_error_is_reported_by_its_key()
    {
        var options = new InputOptions
        {
            Features = ["a", "a"],
            Categories = [" "],
            Paths = new Dictionary<string, string> { ["b"] = "x.b" },
            Separator = "ab",
            Encoding = "klingon",
            SchemaRegistry = new() { Url = "https://ada:secret@localhost" },
        };

        Assert.Equal(
            [
                "Input:Features", "Input:Categories", "Input:Paths:b", "Input:Separator", "Input:Encoding",
                "Input:SchemaRegistry:Url",
            ],
            options.Validate().Select(error => error.Key));
        Assert.Empty(new InputOptions { Separator = "tab", Encoding = "windows-1250" }.Validate());
    }
}
