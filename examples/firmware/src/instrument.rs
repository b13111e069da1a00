//! The 40 commands of an instrument. Each word has a short form, and a long one that forgives a typo.

macro_rules! commands {
    ($($name:ident $system:literal $long_system:literal $quantity:literal $long_quantity:literal $setting:literal $long_setting:literal,)*) => {
        crate::planned! {
            pub enum Command {
                $($name = ($system | T<1>($long_system)) ':' ($quantity | T<1>($long_quantity)) ':'
                    ($setting | T<1>($long_setting)) ' ' (v: [0-9]{1,}),)*
            }
        }
    };
}

commands! {
    MeasureVoltageRange "MEAS" "MEASURE" "VOLT" "VOLTAGE" "RANG" "RANGE",
    MeasureVoltageLimit "MEAS" "MEASURE" "VOLT" "VOLTAGE" "LIM" "LIMIT",
    MeasureCurrentRange "MEAS" "MEASURE" "CURR" "CURRENT" "RANG" "RANGE",
    MeasureCurrentLimit "MEAS" "MEASURE" "CURR" "CURRENT" "LIM" "LIMIT",
    MeasureResistanceRange "MEAS" "MEASURE" "RES" "RESISTANCE" "RANG" "RANGE",
    MeasureResistanceLimit "MEAS" "MEASURE" "RES" "RESISTANCE" "LIM" "LIMIT",
    MeasureFrequencyRange "MEAS" "MEASURE" "FREQ" "FREQUENCY" "RANG" "RANGE",
    MeasureFrequencyLimit "MEAS" "MEASURE" "FREQ" "FREQUENCY" "LIM" "LIMIT",
    ConfigureVoltageOffset "CONF" "CONFIGURE" "VOLT" "VOLTAGE" "OFFS" "OFFSET",
    ConfigureVoltageResolution "CONF" "CONFIGURE" "VOLT" "VOLTAGE" "RES" "RESOLUTION",
    ConfigureCurrentOffset "CONF" "CONFIGURE" "CURR" "CURRENT" "OFFS" "OFFSET",
    ConfigureCurrentResolution "CONF" "CONFIGURE" "CURR" "CURRENT" "RES" "RESOLUTION",
    ConfigureResistanceOffset "CONF" "CONFIGURE" "RES" "RESISTANCE" "OFFS" "OFFSET",
    ConfigureResistanceResolution "CONF" "CONFIGURE" "RES" "RESISTANCE" "RES" "RESOLUTION",
    ConfigureFrequencyOffset "CONF" "CONFIGURE" "FREQ" "FREQUENCY" "OFFS" "OFFSET",
    ConfigureFrequencyResolution "CONF" "CONFIGURE" "FREQ" "FREQUENCY" "RES" "RESOLUTION",
    SourceVoltageLevel "SOUR" "SOURCE" "VOLT" "VOLTAGE" "LEV" "LEVEL",
    SourceVoltageProtection "SOUR" "SOURCE" "VOLT" "VOLTAGE" "PROT" "PROTECTION",
    SourceCurrentLevel "SOUR" "SOURCE" "CURR" "CURRENT" "LEV" "LEVEL",
    SourceCurrentProtection "SOUR" "SOURCE" "CURR" "CURRENT" "PROT" "PROTECTION",
    SourceResistanceLevel "SOUR" "SOURCE" "RES" "RESISTANCE" "LEV" "LEVEL",
    SourceResistanceProtection "SOUR" "SOURCE" "RES" "RESISTANCE" "PROT" "PROTECTION",
    SourceFrequencyLevel "SOUR" "SOURCE" "FREQ" "FREQUENCY" "LEV" "LEVEL",
    SourceFrequencyProtection "SOUR" "SOURCE" "FREQ" "FREQUENCY" "PROT" "PROTECTION",
    SenseVoltageAperture "SENS" "SENSE" "VOLT" "VOLTAGE" "APER" "APERTURE",
    SenseVoltageAverage "SENS" "SENSE" "VOLT" "VOLTAGE" "AVER" "AVERAGE",
    SenseCurrentAperture "SENS" "SENSE" "CURR" "CURRENT" "APER" "APERTURE",
    SenseCurrentAverage "SENS" "SENSE" "CURR" "CURRENT" "AVER" "AVERAGE",
    SenseResistanceAperture "SENS" "SENSE" "RES" "RESISTANCE" "APER" "APERTURE",
    SenseResistanceAverage "SENS" "SENSE" "RES" "RESISTANCE" "AVER" "AVERAGE",
    SenseFrequencyAperture "SENS" "SENSE" "FREQ" "FREQUENCY" "APER" "APERTURE",
    SenseFrequencyAverage "SENS" "SENSE" "FREQ" "FREQUENCY" "AVER" "AVERAGE",
    CalibrationVoltageGain "CAL" "CALIBRATION" "VOLT" "VOLTAGE" "GAIN" "GAIN",
    CalibrationVoltageReference "CAL" "CALIBRATION" "VOLT" "VOLTAGE" "REF" "REFERENCE",
    CalibrationCurrentGain "CAL" "CALIBRATION" "CURR" "CURRENT" "GAIN" "GAIN",
    CalibrationCurrentReference "CAL" "CALIBRATION" "CURR" "CURRENT" "REF" "REFERENCE",
    CalibrationResistanceGain "CAL" "CALIBRATION" "RES" "RESISTANCE" "GAIN" "GAIN",
    CalibrationResistanceReference "CAL" "CALIBRATION" "RES" "RESISTANCE" "REF" "REFERENCE",
    CalibrationFrequencyGain "CAL" "CALIBRATION" "FREQ" "FREQUENCY" "GAIN" "GAIN",
    CalibrationFrequencyReference "CAL" "CALIBRATION" "FREQ" "FREQUENCY" "REF" "REFERENCE",
}
