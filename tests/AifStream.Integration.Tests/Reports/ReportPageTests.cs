using AifStream.Integration.Tests.Harness;
using AifStream.Integration.Tests.Operating;
using AifStream.Tests;
using Microsoft.Playwright;

namespace AifStream.Integration.Tests.Reports;

public sealed class ReportPageTests
{
    private const string Feature = "\"></text></svg><script>alert(1)</script>";
    private const string Key = "<script>alert(2)</script>";
    private const string Label = "<img src=y>";
    private const int PhoneWidth = 360;

    [Theory]
    [InlineData("score", "Score map", Feature)]
    [InlineData("replay", "Score and threshold", Key)]
    public async Task It_keeps_text_as_text_fits_a_phone_and_loads_nothing(string command, string plot, string text)
    {
        using var scratch = new Scratch();
        var rows = Noise.Rows(1500, 2).Chunk(2).Select(row => $"{row[0]},{row[1]},pump,0\n");
        var quoted = Feature.Replace("\"", "\"\"", StringComparison.Ordinal);
        var header = $"\"{quoted}\",{new string('w', 200)},key,{Label}";
        var input = scratch.Write("in&lt;.csv", $"{header}\n{string.Concat(rows)}90,0,{Key}{new string('x', 200)},1\n");
        var report = scratch.PathOf("report.html");
        using var program = new WorkerProcess(
            [command, input, "--label", Label, "--report", report, .. WorkerProcess.Set(["Input:Key=key"])]);
        await program.SucceedAsync();

        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Tools.Find("chromium", "chromium-browser", "google-chrome") });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = PhoneWidth, Height = 740 } });
        List<string> heard = [];
        page.Request += (_, request) => heard.Add(request.Url);
        page.Console += (_, message) => heard.Add(message.Text);
        await page.GotoAsync(new Uri(report).AbsoluteUri);

        var shown = await page.TextContentAsync("body");
        Assert.All([Feature, Label, text, "in&lt;.csv"], expected => Assert.Contains(expected, shown));
        Assert.Equal(0, await page.Locator("script, img, [src], [href]").CountAsync());
        Assert.InRange((await page.Locator($"svg[aria-label^='{plot}']").BoundingBoxAsync())!.Width, 230, PhoneWidth);
        Assert.Equal(PhoneWidth, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Equal([new Uri(report).AbsoluteUri], heard);
    }
}
