using System.Text.Json.Nodes;

namespace BeamController.Tests.Schemas;

/// <summary>
/// Small good documents that between them hold every kind of object in the schemas of what beamctl reads. Each is
/// written as its members alone, with single quotes for double ones.
/// </summary>
internal static class SchemaSamples
{
    public const string Minimax = $$"""
        {{Line}},
        'synthesis': {'method': 'minimax', 'cut': {'sweep': 'thetaDeg', 'phiDeg': 0}, 'mainLobeHalfWidthDeg': 30,
            'minGainDbi': 3, 'stepDeg': 2, 'form': 'gain',
            'views': [{'name': 'wide', 'scanAnglesDeg': {'fromDeg': 0, 'toDeg': 10, 'stepDeg': 10},
                       'troughs': [{'fromDeg': 60, 'toDeg': 65, 'depthDb': 3}]}]}
        """;

    public const string MultiFrequency = $$"""
        {{Line}},
        'synthesis': {'method': 'multi-frequency', 'algorithm': 'paper', 'maxIterations': 2, 'maxDynamicRange': 4,
            'beams': [{'name': 'a', 'cut': {'sweep': 'angleDeg'}, 'angleDeg': 0, 'widthDeg': 60, 'sideLobeLevelDb': 8,
                       'troughs': [{'fromDeg': 60, 'toDeg': 65, 'levelDb': 10}]},
                      {'name': 'b', 'cut': {'sweep': 'phiDeg', 'thetaDeg': 90},
                       'upperDb': [[0, 1], [180, 1]], 'lowerDb': [[89, -1], [91, -1]]}]}
        """;

    public const string Planar = """
        'layout': {'kind': 'rectangular', 'columns': 2, 'rows': 2, 'spacingM': 0.015, 'rowOrder': 'falling-y'},
        'taper': {'kind': 'list', 'amplitudes': [1, 1, 1, 1]}, 'tapers': {'flat': {'kind': 'uniform'}},
        'element': {'kind': 'cosine', 'exponent': 1}, 'feed': {'xM': 0, 'yM': 0, 'zM': 1}
        """;

    private const string Line = "'layout': {'kind': 'linear', 'count': 4, 'spacingWavelengths': 0.5}";
    private const string Place = "'latitudeDeg': 45, 'longitudeDeg': 13, 'altitudeM': 100";

    private const string Design = """
        'grid': {'columns': 1, 'rows': 1},
        'elements': [{'xM': 0, 'yM': 0, 'zM': 0, 'nx': 0.6, 'ny': 0.1, 'nz': 0.8, 'amplitude': 1}],
        'wordsSearchedFor': {'profile': 'p', 'fingerprint': 'f'},
        'beams': [{'name': 'a', 'frequencyHz': 10e9, 'thetaDeg': 0, 'phiDeg': 0,
                   'amplitudes': [1], 'phasesDeg': [0], 'phaseWords': [0]}],
        'directionToleranceDeg': 1
        """;

    private const string Calibration =
        "'frequenciesHz': [1e9, 2e9], 'channels': [{'phaseDeg': [1, 2], 'gainDb': 1, 'delayPs': 3}]";

    private const string Settings = """
        'Mqtt': {'Port': 1884, 'Protocol': 'Auto'}, 'FrontEnd': {'Link': 'Serial', 'Parts': [{'Channels': 4}]},
        'Controller': {'Groups': ['a'], 'FailedElements': [1]}, 'Safety': {'KeepOut': [{'MaxElevationDeg': 5}]}
        """;

    private static readonly string[] Arrays =
    [
        Minimax,
        """
            'layout': {'kind': 'rectangular', 'columns': 2, 'rows': 2, 'spacingM': 0.015},
            'synthesis': {'method': 'minimax', 'scanAnglesDeg': [10], 'mainLobeHalfWidthDeg': 50, 'minGainDbi': 0,
                'stepDeg': 20, 'regions': 'visible', 'scanPhiDeg': 45,
                'views': [{'name': 'a'},
                          {'name': 'b', 'scanPhiDeg': [90],
                           'regions': [{'u': 0, 'v': 0, 'radius': 0.5, 'outside': true}],
                           'troughs': [{'thetaDeg': 70, 'phiDeg': 0, 'radiusDeg': 5, 'depthDb': 3}]}]}
            """,
        MultiFrequency,
        Planar,
        $$"""
            {{Line}}, 'taper': {'kind': 'chebyshev', 'sideLobeLevelDb': 20},
            'element': {'kind': 'isotropic'}, 'feed': {'thetaDeg': 30, 'phiDeg': 0}
            """,
        $$"""
            {{Line}}, 'taper': {'kind': 'taylor', 'sideLobeLevelDb': -20, 'nbar': 2},
            'element': {'kind': 'dual-mode-patch', 'radiiM': [0.006, 0.01]}
            """,
        $$"""
            {{Line}},
            'element': {'kind': 'files', 'paths': ['pattern.csv'], 'includesPosition': false, 'polarisation': 'theta',
                        'frequencyIndependent': true}
            """,
        """
            'layout': {'kind': 'aperiodic', 'apertureM': 0.2, 'minSpacingM': 0.01,
                       'distribution': 'power', 'alpha': 0.5},
            'taper': {'kind': 'gaussian', 'beamwidthDeg': 9, 'levelDb': 3}
            """,
        """
            'layout': {'kind': 'density-tapered', 'count': 8, 'apertureM': 0.2, 'beamwidthDeg': 9,
                       'placement': 'midpoints'},
            'taper': {'kind': 'uniform'}
            """,
        """
            'layout': {'kind': 'triangular', 'columns': 5, 'rows': 5, 'spacingM': 0.015,
                       'outline': 'round', 'radiusM': 0.04},
            'taper': {'kind': 'circular-taylor', 'sideLobeLevelDb': 25, 'nbar': 3}
            """,
        "'layout': {'kind': 'sunflower', 'count': 9, 'radiusM': 0.04, 'beamwidthDeg': 9, 'levelDb': 3}",
        """
            'layout': {'kind': 'cylindrical', 'columns': 4, 'rows': 2, 'radiusM': 0.04, 'spacingM': 0.015,
                       'facing': 'outward'}
            """,
        "'layout': {'kind': 'file', 'path': 'positions.csv', 'unit': 'mm', 'columns': ['x']}",
        """
            'layout': {'kind': 'circular', 'count': 4, 'radiusM': 0.01},
            'synthesis': {'method': 'multi-frequency', 'maxIterations': 2,
                'beams': [{'name': 'a',
                           'regions': [{'u': 0, 'v': 0, 'radius': 0.1, 'lowerDb': -1},
                                       {'uMin': -1, 'uMax': 1, 'vMin': -1, 'vMax': 1, 'upperDb': 1}],
                           'troughs': [{'thetaDeg': 70, 'phiDeg': 0, 'radiusDeg': 5, 'levelDb': 6}]}]}
            """,
    ];

    private static readonly string[] Profiles =
    [
        """
            'phase': {'kind': 'binary', 'bits': 6, 'sense': 'lag', 'offWord': '0x40'}, 'wire': {'format': 'words'},
            'band': {'minHz': 1e9, 'maxHz': 2e9}, 'wiring': [{'ports': [0, null]}]
            """,
        """
            'phase': {'kind': 'table', 'bits': 1, 'sense': 'lead', 'states': [[0, 0], [1, 180, 1]]},
            'wire': {'format': 'text', 'line': '{phase}', 'answer': null}
            """,
        """
            'phase': {'kind': 'analog', 'bits': 4, 'sense': 'lead', 'minV': 0, 'maxV': 5, 'curve': [[0, 0], [5, 170]]},
            'wire': {'format': 'json'}, 'gain': {'kind': 'table', 'bits': 1, 'states': [[0, 0]]}
            """,
        """
            'extends': 'generic-6bit', 'phase': {'kind': 'delay', 'bits': 5, 'stepPs': 435},
            'gain': {'kind': 'attenuator', 'bits': 5, 'stepDb': 1, 'polarity': 'zeros-attenuate'}
            """,
        """
            'extends': 'generic-8bit',
            'wire': {'format': 'spi', 'mode': 0, 'clockHz': 1000000, 'perChannel': ['phase[7:0]']},
            'wiring': [{'select': 0, 'ports': [0]}]
            """,
        "'extends': 'generic-8bit', 'phase': {'sense': 'lag'}",
        """
            'extends': 'generic-8bit', 'wiring': [{'select': 0, 'ports': [0]}],
            'wire': {'format': 'spi', 'mode': 0, 'clockHz': 1000000, 'perChannel': ['phase[7:0]']},
            'iio': {'devices': ['BEAM0'], 'startup': ['mode = rx'], 'latch': ['rx_load_spi = 1'],
                    'perChannel': ['input voltage{channel} phase = {phaseDeg}']}
            """,
    ];

    private static readonly string[] Commands =
    [
        "'id': 1, 'angleDeg': 30, 'angleRateDegPerS': 1, 'applyAt': '2030-01-31T12:00:00.250Z'",
        "'thetaDeg': 1, 'phiDeg': 2, 'thetaRateDegPerS': 1, 'phiRateDegPerS': 1",
        "'azimuthDeg': 1, 'elevationDeg': 2, 'azimuthRateDegPerS': 1, 'elevationRateDegPerS': 1",
        "'u': 0, 'v': 0",
        "'beam': 'a'",
        "'u': 0, 'v': 0, 'taper': 'a', 'difference': 'x', 'nulls': [{'angleDeg': 9, 'widthDeg': 1, 'optional': true}]",
        "'weights': {'amplitudes': [1], 'phasesDeg': [0]}, 'direction': {'thetaDeg': 1, 'phiDeg': 2}",
        "'phaseWords': [1], 'gainWords': [0]",
        "'park': true",
        "'mute': true",
        "'mute': true, 'cancelAll': true",
        "'cancel': 1",
        "'cancelAll': true",
        "'velocity': {'eastMPerS': 1, 'northMPerS': 1, 'upMPerS': 1}, 'target': {" + Place + "}",
        "'sweep': {'dwellMs': 5, 'points': [{'angleDeg': 1}, {'beam': 'a'}]}",
        "'sweep': {'trigger': true, 'points': [{'angleDeg': 1}]}",
        "'sweep': {'dwellMs': 5, 'loop': true, 'raster': {'thetaDeg': [0, 10, 5], 'phiDeg': 0}}",
    ];

    private static readonly Dictionary<string, string[]> BySchema = new()
    {
        ["array"] = Arrays,
        ["design"] = [Design],
        ["profile"] = Profiles,
        ["calibration"] = [Calibration],
        ["settings"] = [Settings],
        ["command"] = Commands,
        ["pose"] = [Place + ", 'headingDeg': 1, 'pitchDeg': 2, 'rollDeg': 3"],
        ["control"] = ["'id': 'a', 'reload': true, 'failedElements': [1]", "'onlyElements': [1]"],
    };

    /// <summary>Returns a document with these members, after those that every document of its schema has.</summary>
    public static JsonNode Document(string schema, string members)
    {
        var common = schema switch
        {
            "array" or "design" => "'$schema': 'x', 'formatVersion': 1, 'frequencyHz': 10e9, ",
            "profile" or "calibration" => "'$schema': 'x', 'formatVersion': 1, 'name': 'x', ",
            "settings" => "'$schema': 'x', ",
            _ => "",
        };
        var json = "{" + common + members + "}";
        return JsonNode.Parse(json.Replace('\'', '"'));
    }

    public static IEnumerable<JsonNode> Of(string schema) =>
        BySchema[schema].Select(members => Document(schema, members));
}
