//! The table that lists the encoders, and the one that lists the decoders.

/// Declares the module of each method, and the public enum that names them all.
///
/// A line `Variant = file::Type: "Documentation.";` says that `Type`, in `file.rs`, implements the
/// trait `Method`. The module that holds the table must have a type `Entry` in scope, with a field
/// `name` and a constructor `Entry::of::<Type>()`.
///
/// A line `[Variant = "name": "Documentation."]` names a method that needs no curve, and so has no
/// entry.
///
/// `rustfmt` does not look inside macros, so the methods' files have to be named to it.
macro_rules! method_table {
    (
        $(#[$attribute:meta])*
        pub enum $kind:ident as $noun:literal {
            Auto: $auto_documentation:literal;
            $($variant:ident = $file:ident::$method:ident: $documentation:literal;)*
            $([$other:ident = $other_name:literal: $other_documentation:literal])*
        }
    ) => {
        $(mod $file;)*

        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $kind {
            #[doc = $auto_documentation]
            #[default]
            Auto,
            $(#[doc = $documentation] $variant,)*
            $(#[doc = $other_documentation] $other,)*
        }

        impl $kind {
            /// Every method, `Auto` first.
            pub const ALL: &'static [Self] = &[Self::Auto, $(Self::$variant,)* $(Self::$other,)*];

            /// The method's name on the command line and in the tower language.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$other => $other_name,)*
                    _ => self.entry().map_or("auto", |entry| entry.name),
                }
            }

            /// The functions of the method. `Auto` has none of its own.
            fn entry(self) -> Option<Entry> {
                match self {
                    Self::Auto $(| Self::$other)* => None,
                    $(Self::$variant => Some(Entry::of::<$file::$method>()),)*
                }
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.name())
            }
        }

        impl std::str::FromStr for $kind {
            type Err = $crate::codes::error::Error;

            fn from_str(name: &str) -> std::result::Result<Self, Self::Err> {
                let names: Vec<&str> = Self::ALL.iter().map(|kind| kind.name()).collect();
                match names.iter().position(|&known| known == name) {
                    Some(i) => Ok(Self::ALL[i]),
                    None => Err(Self::Err::Parameter(format!(
                        "there is no {} `{name}`; the choices are {}",
                        $noun,
                        names.join(", ")
                    ))),
                }
            }
        }
    };
}

pub(crate) use method_table;
