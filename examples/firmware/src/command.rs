//! The grammar. The help, the hints and the completions all come from it.

use are::are;

are! {
    ignore_ascii_case;
    // No typo in a word may swallow a digit or a sign of the number after it.
    protect [0-9 '-'];

    pub enum Switch { On = "on", Off = T<1>("off") }

    pub enum Mode { Eco = "eco", Normal = T<1>("normal"), Turbo = T<1>("turbo") }

    pub enum Command<'a> {
        /// Lists the commands.
        Help { topic: Option<&'a str> } = T<1>("help") (' ' (topic: .{1,}))?,
        /// Shows all settings.
        Status = T<1>("status"),
        /// Shows the version.
        Version = T<1>("version"),
        /// Starts the motor.
        Start = T<1>("start"),
        /// Stops the motor.
        Stop = T<1>("stop"),
        /// Restores the defaults.
        Reset = T<1>("reset"),
        /// Switches a lamp, 0 to 3.
        Led { pin: u8, state: Switch } = T<1>("led") ' ' (pin: integer!(0..=3)) ' ' state!,
        /// Runs the fan, in percent.
        Fan { duty: Option<u8> } = T<1>("fan") (' ' (duty: integer!(0..=100)))?,
        /// Sets the port's speed.
        Baud { rate: u32 } = T<1>("baud") ' ' rate!,
        /// Chooses eco, normal or turbo.
        Mode { mode: Mode } = T<1>("mode") ' ' mode!,
        /// Shows the temperature to keep.
        GetTemp = T<1>("get") ' ' T<1>("temp"),
        /// Sets the temperature to keep.
        SetTemp { degrees: i16 } = T<1>("set") ' ' T<1>("temp") ' ' degrees!,
        /// Shows a register.
        Read { address: u8 } = T<1>("read") ' ' address!,
        /// Changes a register.
        Write { address: u8, value: u8 } = T<1>("write") ' ' address! ' ' value!,
        /// Switches the log.
        Log { state: Switch } = T<1>("log") ' ' state!,
        /// Prints the text.
        Print { text: &'a str } = T<1>("print") ' ' (text: .{1,}),
    }
}
