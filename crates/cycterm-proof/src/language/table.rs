//! The form in which proof rules are listed, so that a rule takes one line.

/// Defines an enum of proof rules, with the name that each has in certificates and the function
/// that checks it. A line reads `Variant(data: Type) as "name" => check`.
macro_rules! proof_rules {
    (
        $(#[$about:meta])*
        enum $kind:ident: fn $check:ident($input:ident: $input_type:ty, $meter:ident) -> $output:ty {
            $($(#[$doc:meta])* $variant:ident $(($data:ident: $data_type:ty))? as $name:literal => $body:expr,)*
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$doc])* #[serde(rename = $name)] $variant $(($data_type))?,)*
        }

        impl $kind {
            /// The name of its proof rule in certificates.
            #[allow(unused_variables)]
            pub fn name(&self) -> &'static str {
                match self {
                    $($kind::$variant $(($data))? => $name,)*
                }
            }

            fn $check(&self, $input: $input_type, $meter: &mut $crate::Meter) -> Result<$output, $crate::Rejection> {
                Ok(match self {
                    $($kind::$variant $(($data))? => $body,)*
                })
            }
        }
    };
}
pub(super) use proof_rules;
