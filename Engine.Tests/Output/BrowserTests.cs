using Microsoft.Playwright;

namespace Obsynth.Tests.Output;

public sealed class BrowserTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>&amp;\"'";

    // Three states in small units, one of which the target leaves free, and a gain set that is far too wide.
    private const string Chain = """
        state θ, température_du_moteur, 角
        θ' = -θ + température_du_moteur
        température_du_moteur' = -2*température_du_moteur + 角
        角' = -角
        output y = θ
        initial ball(0.001)
        error ball(0.0001)
        target abs(e.θ) <= 0.000001, abs(e.角) <= 0.00002
        gain L.θ in [0, 20], L.température_du_moteur in [-5000, 5000], L.角 = 0
        horizon 1
        """;

    private const string Faults = """
        () => {
          const faults = [], overlap = (a, b) =>
            Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
            && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
          if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
          const ids = [...document.querySelectorAll('[id]')].map(element => element.id);
          if (new Set(ids).size < ids.length) faults.push('an id is used twice');
          for (const svg of document.querySelectorAll('svg')) {
            const frame = svg.getBoundingClientRect();
            const texts = [...svg.querySelectorAll('text')].map(t => [t.textContent, t.getBoundingClientRect()]);
            texts.forEach(([text, box], i) => {
              const excess = Math.max(frame.left - box.left, box.right - frame.right, box.bottom - frame.bottom);
              if (excess > 1) faults.push(`${text} is cut off`);
              if (Math.min(box.width, box.height) < 9 && text.length > 3) faults.push(`${text} is too small`);
              texts.slice(0, i).filter(other => overlap(box, other[1]))
                .forEach(other => faults.push(`${text} hides ${other[0]}`));
            });
          }
          return faults;
        }
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [FactNeeding("chromium")]
    public async Task Reports_are_legible_at_any_width_fetch_nothing_and_keep_users_text_as_text()
    {
        var unnamed = scratch.Write(Markup + ".obs", Decay.Text.Replace("system decay", "", StringComparison.Ordinal));
        (string[] Command, string[] Texts)[] cases =
        [
            (["design", unnamed], ["onerror=alert(1)>&amp;", "x_hat' = ", "kalman"]),
            (["evaluate", scratch.Write("chain.obs", Chain), "--gain", "10,5,0"], ["Slice at e.角 = 0", "Close-up"]),
            (["evaluate", Repository.Example("pendulum"), "--gain", "10,40"], ["L.rate = 40", "A counterexample"]),
        ];

        using var playwright = await Playwright.CreateAsync();
        await using var browser =
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Needs.Find("chromium") });
        var page = await browser.NewPageAsync(new() { Offline = true });
        var (requests, report) = (new List<string>(), new Uri(scratch["report.html"]).AbsoluteUri);
        page.Request += (_, request) => requests.Add(request.Url);
        foreach (var (command, texts) in cases)
        {
            Commands.Run([.. command, "--out", scratch.Root]).Expect();
            await page.GotoAsync(report);
            var text = await page.InnerTextAsync("body");
            Assert.All([.. texts, "Assumptions", $"obsynth {command[0]} "], part =>
                Assert.Contains(part, text, StringComparison.Ordinal));
            Assert.DoesNotContain("Plots are missing", text, StringComparison.Ordinal);
            Assert.Equal(0, await page.Locator("img, script").CountAsync());
            foreach (var width in (int[])[1280, 375])
            {
                await page.SetViewportSizeAsync(width, 800);
                Assert.Empty(await page.EvaluateAsync<string[]>(Faults));
            }
        }

        Assert.All(requests, url => Assert.Equal(report, url));
    }
}
