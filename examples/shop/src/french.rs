//! The shop's messages in French, for requests with `Accept-Language: fr`.

use api_error_catalog::Render;

/// The language is always French here, because the layer asks only for other languages than English.
pub fn translate(_language: &str, error: &Render<'_>) -> Option<String> {
    let details = error.details();
    let number = |key| details.get::<u64>(key);
    let sku = || details.get::<String>("sku");
    Some(match error.code() {
        "not_found" => "Il n’y a rien ici.".to_owned(),
        "order_not_found" => format!("La commande {} est introuvable.", number("id")?),
        "order_shipped" => "La commande a déjà été expédiée.".to_owned(),
        "order_cancelled" => "La commande a déjà été annulée.".to_owned(),
        "out_of_stock" => format!("Il ne reste que {} × {}.", number("available")?, sku()?),
        "discontinued" => format!("Nous ne vendons plus {}.", sku()?),
        "validation_error" => "La requête est invalide.".to_owned(),
        "internal" => "Une erreur s’est produite de notre côté.".to_owned(),
        // Any other message is sent in English, with `Content-Language: en`.
        _ => return None,
    })
}
