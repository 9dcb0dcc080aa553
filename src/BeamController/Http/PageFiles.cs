using System.Collections.Frozen;
using Microsoft.AspNetCore.Http;

namespace BeamController.Http;

/// <summary>Serves the page's files, which are embedded in the program so that the page needs no internet.</summary>
internal static class PageFiles
{
    private const string ResourcePrefix = "BeamController.Http.Page.";

    private static readonly FrozenDictionary<string, string> ResourcesByPath = typeof(PageFiles)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .ToFrozenDictionary(PathOf, name => name);

    /// <summary>Returns whether a request's path is that of one of the files.</summary>
    public static bool Has(string path) => ResourcesByPath.ContainsKey(path);

    /// <summary>Sends the file at a path for which <see cref="Has"/> holds.</summary>
    public static async Task SendAsync(string path, HttpResponse response)
    {
        response.ContentType = $"{MediaTypeOf(path)}; charset=utf-8";
        await using var file = typeof(PageFiles).Assembly.GetManifestResourceStream(ResourcesByPath[path])!;
        await file.CopyToAsync(response.Body);
    }

    private static string PathOf(string resourceName)
    {
        var fileName = resourceName[ResourcePrefix.Length..];
        return fileName == "index.html" ? "/" : $"/{fileName}";
    }

    private static string MediaTypeOf(string path) =>
        Path.GetExtension(path) switch
        {
            ".css" => "text/css",
            ".js" => "text/javascript",
            _ => "text/html",
        };
}
